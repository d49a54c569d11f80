/** Older and IBM configurations, each read with its own meanings and defaults. See docs/dialects.md. */
import type { Module } from '../../request/module.ts';
import { MODULES } from '../index.ts';
import { apache13, apache20, apache22 } from './apache.ts';
import { ibmI } from './ibm-i.ts';
import { applyLayers, type Layer } from './layer.ts';

export const DIALECTS = ['1.3', '2.0', '2.2', 'ibm-i'] as const;
export type Dialect = (typeof DIALECTS)[number];

const LAYERS: Readonly<Record<Dialect, () => readonly Layer[]>> = {
  '1.3': apache13,
  '2.0': apache20,
  '2.2': apache22,
  'ibm-i': ibmI,
};

const built = new Map<Dialect, readonly Module[]>();

/** Without a dialect, those of Apache 2.4. */
export function modulesOf(dialect: Dialect | undefined): readonly Module[] {
  if (dialect === undefined) return MODULES;
  if (!DIALECTS.includes(dialect)) throw new TypeError(`the dialect "${dialect}" is not one of ${DIALECTS.join(', ')}`);
  const modules = built.get(dialect) ?? applyLayers(dialect, LAYERS[dialect](), MODULES);
  built.set(dialect, modules);
  return modules;
}
