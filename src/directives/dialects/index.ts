/** Older and IBM configurations, each read with its own meanings and defaults. See docs/dialects.md. */
import type { Module } from '../../request/module.ts';
import { MODULES } from '../index.ts';
import { APACHE_1_3, APACHE_2_0, APACHE_2_2 } from './apache.ts';
import { IBM_I } from './ibm-i.ts';
import { applyLayers, type Layer } from './layer.ts';

export const DIALECTS = ['1.3', '2.0', '2.2', 'ibm-i'] as const;
export type Dialect = (typeof DIALECTS)[number];

const LAYERS: Readonly<Record<Dialect, readonly Layer[]>> = {
  '1.3': APACHE_1_3,
  '2.0': APACHE_2_0,
  '2.2': APACHE_2_2,
  'ibm-i': IBM_I,
};

const built = new Map<Dialect, readonly Module[]>();

/** Without a dialect, those of Apache 2.4. */
export function modulesOf(dialect: Dialect | undefined): readonly Module[] {
  if (dialect === undefined) return MODULES;
  if (!DIALECTS.includes(dialect)) throw new TypeError(`the dialect "${dialect}" is not one of ${DIALECTS.join(', ')}`);
  const modules = built.get(dialect) ?? applyLayers(dialect, LAYERS[dialect], MODULES);
  built.set(dialect, modules);
  return modules;
}
