/** The elements that set and show variables and formats. */
import { type Bytes, lowerCase } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { type Codings, decodeEntities, DECODINGS, ENCODINGS } from './encodings.ts';
import { ElementError, type Page, pairsOf, unknownAttribute } from './page.ts';
import type { Element } from './scanner.ts';

/** The lists that the attributes of these names have last given. */
interface Recoding {
  decoding: Bytes;
  encoding: Bytes;
}

function applyCodings(page: Page, text: Bytes, list: Bytes, known: Codings): Bytes {
  const names = list.split(/[, \t]+/).filter(Boolean);
  page.budget.spend('elements and attributes', Math.max(0, names.length - 1));
  return names.reduce((result, name) => {
    const code = known.get(lowerCase(name));
    if (!code) throw new ElementError(`"${name}" is not one of ${[...known.keys()].join(', ')}`);
    return page.budget.afford(code(result));
  }, text);
}

const recode = (page: Page, text: Bytes, { decoding, encoding }: Recoding): Bytes =>
  applyCodings(page, applyCodings(page, text, decoding, DECODINGS), encoding, ENCODINGS);

export function* echo(page: Page, element: Element): Iterable<Bytes> {
  const recoding: Recoding = { decoding: '', encoding: 'entity' };
  for (const [name, value] of pairsOf(element)) {
    if (name === 'decoding' || name === 'encoding') recoding[name] = decodeEntities(value);
    else if (name === 'var') {
      const text = page.valueOf(page.substitute(decodeEntities(value)));
      yield text === undefined ? page.undefinedEcho : recode(page, text, recoding);
    } else throw unknownAttribute(element, name);
  }
}

export function set(page: Page, element: Element): undefined {
  if (element.attributes.length < 2) throw new ElementError('#set needs var and value');
  const recoding: Recoding = { decoding: '', encoding: '' };
  let variable: Bytes | undefined;
  for (const [name, value] of pairsOf(element)) {
    if (name === 'decoding' || name === 'encoding') recoding[name] = decodeEntities(value);
    else if (name === 'var') variable = page.substitute(decodeEntities(value));
    else if (name !== 'value') throw unknownAttribute(element, name);
    else if (variable === undefined) throw new ElementError('in #set, var must come before value');
    else {
      if (!page.variables.table.has(variable)) page.budget.spend('new variables');
      const { text, isLiteral } = fillIn(page, value);
      page.variables.set(variable, recode(page, text, recoding), isLiteral);
    }
  }
}

function fillIn(page: Page, value: Bytes): { text: Bytes; isLiteral: boolean } {
  const used: Bytes[] = [];
  const text = page.substitute(value, (name) => {
    used.push(name);
    return page.valueOf(name) ?? '';
  });
  return { text, isLiteral: used.every((name) => page.isLiteral(name)) };
}

export function* printenv(page: Page, { attributes }: Element): Iterable<Bytes> {
  if (attributes.length > 0) throw new ElementError('#printenv takes no attributes');
  for (const [name, stored] of page.variables.table) {
    const value = stored || (page.variables.get(name, page.timeFormat) ?? '');
    yield page.budget.afford(`${escapeHtml(name)}=${escapeHtml(value)}\n`);
  }
}

function setTimeFormat(page: Page, format: Bytes): void {
  page.timeFormat = format;
  for (const [name, date] of page.variables.datesIn(format)) page.variables.set(name, page.budget.afford(date));
}

export function config(page: Page, element: Element): undefined {
  for (const [name, written] of pairsOf(element)) {
    const value: string = page.substitute(written);
    if (name === 'errmsg') page.errorMessage = value;
    else if (name === 'echomsg') page.undefinedEcho = value;
    else if (name === 'timefmt') setTimeFormat(page, value);
    else if (name !== 'sizefmt') throw unknownAttribute(element, name);
    else if (value === 'bytes' || value === 'abbrev') page.sizeFormat = value;
    else throw new ElementError(`the sizefmt "${value}" is neither bytes nor abbrev`);
  }
}
