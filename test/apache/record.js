// Asks Apache every question in cases/, and writes its answers there or (with --check) compares them.
import { parseArgs } from 'node:util';
import { caseFileNames, readCaseFile, writeCaseFile } from './case-file.js';
import { apache, interview } from './interview.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { check: { type: 'boolean' } } });
let asked = 0;
let changed = 0;

for (const name of caseFileNames().filter((file) => file.includes(positionals[0] ?? ''))) {
  const caseFile = readCaseFile(name);
  for (const site of caseFile.sites) {
    const answers = await interview(apache, site);
    for (const [index, question] of site.questions.entries()) {
      asked++;
      if (question.answer === answers[index]) continue;
      changed++;
      if (values.check)
        console.log(`${name}: ${site.name}:\n${question.written}\nApache now says:\n${answers[index]}\n`);
      question.answer = answers[index];
    }
  }
  if (!values.check) writeCaseFile(name, caseFile);
}

console.log(`Apache answered ${asked} questions, ${changed} of them not as recorded`);
if (asked === 0 || (values.check && changed > 0)) process.exitCode = 1;
