/** The response headers that tell caches and clients about the variants. */
import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml, escapePath, escapeRelativePath } from '../../text/escape.ts';
import type { Variant } from './variant.ts';

const DIMENSIONS: Readonly<Record<string, (variant: Variant) => Bytes>> = {
  accept: ({ type }) => type,
  'accept-language': ({ languages }) => languages.join(),
  'accept-charset': ({ charset }) => charset,
  'accept-encoding': ({ encoding }) => encoding ?? '',
};

/** The request headers for the dimensions in which the variants differ. */
export const varyingHeaders = (variants: readonly Variant[]): Bytes[] =>
  Object.entries(DIMENSIONS).flatMap(([header, valueOf]) => (new Set(variants.map(valueOf)).size > 1 ? header : []));

function describe({ name, sourceQuality, type, charset, languages, encoding, length, lookup }: Variant): Bytes {
  // The size of a script says nothing of its output.
  const size = lookup?.handler === undefined ? length?.toString() : undefined;
  const attributes = Object.entries({ type, charset, language: languages.join(), encoding, length: size })
    .filter(([, value]) => value)
    .map(([attribute, value = '']) => ` {${attribute} ${value}}`);
  return `{"${escapePath(name)}" ${sourceQuality}${attributes.join('')}}`;
}

function listItem({ name, type, languages, charset, encoding }: Variant): Bytes {
  const facts = [type, ...languages, charset, encoding].filter(Boolean).join(', ');
  const link = escapeHtml(escapeRelativePath(name).replace(/^\/+/, ''));
  return `<li><a href="${link}">${escapeHtml(name)}</a> (${escapeHtml(facts)})</li>\n`;
}

/** The same for a person, as links. */
export const variantList = (variants: readonly Variant[]): Bytes => `<ul>\n${variants.map(listItem).join('')}</ul>\n`;

/** The value of `Alternates`. */
export const alternates = (variants: readonly Variant[]): Bytes => variants.map(describe).join(', ');
