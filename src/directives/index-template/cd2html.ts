/** Finds what one of CD2HTML's tags stands for. */
import { spell, type Tag, TemplateSyntaxError } from '../../parser/template/tree.ts';
import { index, LINK_TAGS, parentLink, picture } from '../../render/template/cd2html/links.ts';
import { VALUE_TAGS } from '../../render/template/cd2html/values.ts';
import type { Box } from '../../render/template/data.ts';
import { html, type Variable } from '../../render/template/variable.ts';
import { isFolder } from '../../render/template/variables/item.ts';
import { numberUpTo } from './attributes.ts';

const DEFAULT_BOX: Box = { width: 140, height: 140 };
const MAX_BOX_SIDE = 2000;

/** What follows each link, by the name of the tag. */
export const INDEX_MARKS: ReadonlyMap<string, string> = new Map([
  ['index', ''],
  ['indexbr', '<BR>'],
  ['indexli', '<LI>'],
]);

function boxOf(tag: Tag): Box {
  if (tag.argument === '') return DEFAULT_BOX;
  const [, width, height] = /^\[?(\d+) ?x ?(\d+)\]?$/i.exec(tag.argument) ?? [];
  if (!width || !height) throw new TemplateSyntaxError(`"${tag.argument}" is not a size such as [300x400]`, tag);
  return { width: numberUpTo(tag, width, 1, MAX_BOX_SIDE), height: numberUpTo(tag, height, 1, MAX_BOX_SIDE) };
}

function oddEven(tag: Tag): Variable {
  const [odd, even] = [tag.attributes.get('odd'), tag.attributes.get('even')];
  if ((odd ?? even) === undefined) throw new TemplateSyntaxError('<%oddeven%> needs odd="..." and even="..."', tag);
  return html(({ counter }) => (counter % 2 === 0 ? odd : even));
}

const WITH_ARGUMENT = new Map<string, (tag: Tag) => Variable>([
  ['is_dir', ({ argument }) => html(({ item }) => (isFolder(item) ? argument : ''))],
  ['is_file', ({ argument }) => html(({ item }) => (isFolder(item) ? '' : argument))],
  ['linkparent', ({ argument }) => parentLink(argument || '[upper dir]')],
  ['oddeven', oddEven],
  ['picture', (tag) => picture('picture', boxOf(tag))],
  ['picturelink', (tag) => picture('picturelink', boxOf(tag))],
  ['picturepath', (tag) => picture('picturepath', boxOf(tag))],
]);

const WITHOUT_ARGUMENT = new Map(Object.entries({ ...VALUE_TAGS, ...LINK_TAGS }));

export function variableOfTag(tag: Tag, hasTree: boolean): Variable {
  const made = WITH_ARGUMENT.get(tag.name)?.(tag);
  if (made) return made;
  const mark = INDEX_MARKS.get(tag.name);
  const variable = mark === undefined ? WITHOUT_ARGUMENT.get(tag.name) : index(mark, hasTree);
  if (!variable) throw new TemplateSyntaxError(`${spell(tag)} is not a known tag`, tag);
  if (tag.argument !== '') throw new TemplateSyntaxError(`${spell(tag)} takes no argument`, tag);
  return variable;
}
