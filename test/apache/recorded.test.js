import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { caseFileNames, readCaseFile } from './case-file.js';
import { htindex, interview } from './interview.js';

// CASES=alias runs only the files whose names hold that word.
for (const name of caseFileNames().filter((file) => file.includes(process.env.CASES ?? ''))) {
  const test = suite(name);
  for (const site of readCaseFile(name).sites) {
    let answers;
    for (const [index, { written, answer }] of site.questions.entries()) {
      test(`${site.name}: ${written.replaceAll('\n', ' ')}`, async () => {
        answers ??= interview(htindex, site);
        assert.fixture((await answers)[index], answer);
      });
    }
  }
  test.run();
}
