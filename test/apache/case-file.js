// Reads and writes the files in cases/. README.md gives the format.
import fs from 'node:fs';

const FOLDER = new URL('cases/', import.meta.url);

export const caseFileNames = () => fs.readdirSync(FOLDER).sort();

const unmark = (lines, mark) => lines.filter((line) => line.startsWith(mark)).map((line) => line.slice(2));

function readQuestion(paragraph) {
  const lines = paragraph.split('\n');
  return {
    written: lines.filter((line) => line !== '' && !line.startsWith('<')).join('\n'),
    request: unmark(lines, '>'),
    check: unmark(lines, '?'),
    answer: unmark(lines, '<').join('\n'),
  };
}

function readSite(text) {
  const [setup, asked] = text.split(/^@ask\n/m);
  const [heading, ...parts] = setup.split(/^@(?=(?:modules|env|conf|file|tree)\b)/m);
  const blocks = parts.map((part) => {
    const [, kind, argument, body] = /^(\w+) ?(.*)\n([^]*)$/.exec(part);
    return { kind, argument, body };
  });
  const questions = asked
    .split(/\n{2,}/)
    .filter((paragraph) => paragraph.trim())
    .map(readQuestion);
  return { name: heading.split('\n')[0], setup, blocks, questions };
}

export function readCaseFile(name) {
  const [introduction, ...sites] = fs.readFileSync(new URL(name, FOLDER), 'latin1').split(/^=== /m);
  return { introduction, sites: sites.map(readSite) };
}

export function writeCaseFile(name, { introduction, sites }) {
  const marked = (answer) => answer.split('\n').map((line) => (line === '' ? '<' : `< ${line}`));
  const question = ({ written, answer }) => `${[written, ...marked(answer)].join('\n')}\n`;
  const site = ({ setup, questions }) => `=== ${setup}@ask\n${questions.map(question).join('\n')}`;
  fs.writeFileSync(new URL(name, FOLDER), introduction + sites.map(site).join('\n'), 'latin1');
}
