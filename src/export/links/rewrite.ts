/** Finds the links in HTML and CSS, so that those of a header, a description and a template are all treated alike. */
import { type Bytes, lowerCase, trim } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';

/** Whether the reader follows a link, or the page shows what it leads to, or is dressed or run by that. */
export type Use = 'follow' | 'show' | 'include';

/** Gives the link to write in its place, or undefined for none. */
export type MapLink = (link: Bytes, use: Use) => Promise<Bytes | undefined>;

// Each alternative may end with the text, so none ever backtracks, and one that is cut short shows as such.
const ATTRIBUTES = `(?:[^>=]+|=[ \\t\\r\\n]*(?:"[^"]*"?|'[^']*'?)?)*`;
const MARKUP = new RegExp(
  [
    '<!--.*?(?:-->|$)',
    `<(?<raw>script|style)\\b(?<rawAttributes>${ATTRIBUTES})>?.*?(?:</\\k<raw>|$)`,
    `<(?<tag>[a-z][\\w:-]*)(?<attributes>${ATTRIBUTES})>?`,
    '<(?:!-?)?$',
  ].join('|'),
  'gis',
);
const ATTRIBUTE = /([ \t\r\n]?)([^ \t\r\n=/]+)(?:[ \t\r\n]*=[ \t\r\n]*(?:"([^"]*)"|'([^']*)'|([^ \t\r\n]*)))?/g;
const LINK_ATTRIBUTE = /^(href|xlink:href|src|srcset|poster|background|data|style)$/;
const MAY_HOLD_LINK = /href|src|poster|background|data *=|url\(/i;
const CSS_LINK =
  /\/\*.*?(?:\*\/|$)|\burl\( *(?:"([^"\n]*)"|'([^'\n]*)'|([^"'() \n]*)) *\)|(@import *)["']([^"'\n]*)["']/gis;
const ENTITIES: Readonly<Record<string, Bytes>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

async function replace(
  text: Bytes,
  matches: Iterable<RegExpExecArray>,
  change: (match: RegExpExecArray) => Promise<Bytes> | Bytes,
): Promise<Bytes> {
  const parts: Bytes[] = [];
  let done = 0;
  for (const match of matches) {
    const changed = change(match);
    parts.push(text.slice(done, match.index), typeof changed === 'string' ? changed : await changed);
    done = match.index + match[0].length;
  }
  return parts.join('') + text.slice(done);
}

/** Only what an escaper writes for ASCII. */
const unescapeHtml = (html: Bytes): Bytes =>
  html.replace(/&(?:([a-z]+)|#(\d+|x[\da-f]+));/gi, (whole, name?: string, number?: string) => {
    const code = Number(`0${number ?? ''}`);
    return name === undefined ? (code < 0x80 ? String.fromCharCode(code) : whole) : (ENTITIES[name] ?? whole);
  });

export function rewriteCss(css: Bytes, map: MapLink): Promise<Bytes> {
  return replace(css, css.matchAll(CSS_LINK), async ([whole, double, single, bare, rule = '', imported]) => {
    const link = double ?? single ?? bare ?? imported;
    const mapped = link === undefined ? link : await map(link, 'include');
    return mapped === link ? whole : `${rule}url('${mapped ?? 'data:,'}')`;
  });
}

async function rewriteSourceSet(set: Bytes, map: MapLink): Promise<Bytes | undefined> {
  const kept: Bytes[] = [];
  for (const [, link = '', size = ''] of set.matchAll(/([^ \t\r\n,](?:[^ \t\r\n]*[^ \t\r\n,])?)([^,]*)/g)) {
    const mapped = await map(link, 'show');
    if (mapped !== undefined) kept.push(mapped + size);
  }
  return kept.join(', ') || undefined;
}

function rewriteValue(tag: Bytes, name: Bytes, value: Bytes, map: MapLink): Promise<Bytes | undefined> {
  if (name === 'style') return rewriteCss(value, map);
  if (name === 'srcset') return rewriteSourceSet(value, map);
  // The new links start from the page itself.
  if (tag === 'base') return Promise.resolve(undefined);
  return map(trim(value), /^(a|area)$/.test(tag) ? 'follow' : /^(link|script)$/.test(tag) ? 'include' : 'show');
}

/** A link that leads nowhere loses its attribute, and its text stays. */
function rewriteAttributes(tag: Bytes, attributes: Bytes, map: MapLink): Promise<Bytes> {
  const links = Array.from(attributes.matchAll(ATTRIBUTE)).filter(([, , name = '']) =>
    LINK_ATTRIBUTE.test(lowerCase(name)),
  );
  return replace(attributes, links, async ([whole, space = '', name = '', double, single, bare]) => {
    const value = unescapeHtml(double ?? single ?? bare ?? '');
    const mapped = await rewriteValue(lowerCase(tag), lowerCase(name), value, map);
    return mapped === undefined ? '' : mapped === value ? whole : `${space}${name}="${escapeHtml(mapped)}"`;
  });
}

function rewriteMarkup({ 0: whole, groups = {} }: RegExpExecArray, map: MapLink): Promise<Bytes> | Bytes {
  const { raw, tag = raw, rawAttributes = '', attributes = rawAttributes } = groups as Partial<Record<string, Bytes>>;
  if (tag === undefined || !(raw ?? MAY_HOLD_LINK.test(attributes))) return whole;
  const rest = whole.slice(1 + tag.length + attributes.length);
  return rewriteAttributes(tag, attributes, map).then(
    async (rewritten) => `<${tag}${rewritten}${lowerCase(tag) === 'style' ? await rewriteCss(rest, map) : rest}`,
  );
}

/** Takes and gives a page in pieces, which may be cut anywhere. */
export async function* rewriteHtml(pieces: AsyncIterable<Bytes> | Iterable<Bytes>, map: MapLink): AsyncIterable<Bytes> {
  let held = '';
  for await (const piece of pieces) {
    const text = held + piece;
    const matches = Array.from(text.matchAll(MARKUP));
    const last = matches.at(-1);
    const cut = last && last.index + last[0].length === text.length ? (matches.pop()?.index ?? 0) : text.length;
    held = text.slice(cut);
    yield await replace(text.slice(0, cut), matches, (match) => rewriteMarkup(match, map));
  }
  yield await replace(held, held.matchAll(MARKUP), (match) => rewriteMarkup(match, map));
}
