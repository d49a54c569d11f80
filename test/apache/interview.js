// Puts a site's questions to one server.
import fs from 'node:fs';
import { ask, askRaw } from '../support/http.js';
import { freePort, HTINDEX, runToEnd, startProcess } from '../support/process.js';
import { describeResponse, describeVerdict } from './answer.js';
import { configurationOf, environmentOf, writeSite } from './site.js';

/** Of each server: the command that starts it, and a check that gives the place of the first error, if there is one. */
export const htindex = {
  serve: () => [...HTINDEX, 'serve'],
  // In this process, because there are hundreds of these.
  check: async (file, env) => {
    const { loadConfig } = await import('../../dist/index.js');
    const errorOf = ({ diagnostics }) => diagnostics.find(({ severity }) => severity === 'error');
    return loadConfig(file, { env, log: () => {} }).then(() => undefined, errorOf);
  },
};

export const apache = {
  // A new child for each request: one that has cut a long description keeps it cut.
  serve: (requests) => [
    '/usr/sbin/apache2',
    '-DFOREGROUND',
    ...['MaxConnectionsPerChild 1', `StartServers ${requests + 3}`, 'MaxSpareServers 200'].flatMap((line) => [
      '-c',
      line,
    ]),
  ],
  check: (file, env) => {
    const { status, stderr } = runToEnd(['/usr/sbin/apache2', '-t', '-f', file], { env });
    if (status === 0) return undefined;
    // Apache names each file of an include chain on one line, and the culprit last.
    const [, line, culprit] = /.*Syntax error on line (\d+) of ([^:]+):/.exec(stderr) ?? [];
    return { line, file: culprit };
  },
};

function send({ origin, port }, [first, ...fields]) {
  if (/ HTTP\/[\d.]+$/.test(first)) return askRaw(port, [first, ...fields, 'Connection: close', '', ''].join('\r\n'));
  const [path, method] = first.split(' ').reverse();
  const headers = { Host: 'files.test', ...Object.fromEntries(fields.map((field) => field.split(/: ?(.*)/s, 2))) };
  return ask(origin, path, { method, headers });
}

/** The answers, in the order of the questions. */
export async function interview(server, site) {
  const root = writeSite(site);
  const port = await freePort();
  const env = environmentOf(site);
  const file = `${root}/httpd.conf`;
  const configuration = configurationOf(site, root, port);
  const writeWith = (lines) =>
    fs.writeFileSync(file, `${configuration}${lines.join('\n').replaceAll('{root}', root)}\n`, 'latin1');
  const verdictOn = async (lines) => {
    writeWith(lines);
    return describeVerdict(await server.check(file, env), root, configuration.split('\n').length - 1);
  };

  writeWith([]);
  const requests = site.questions.filter(({ request }) => request.length > 0).length;
  const running = requests > 0 ? await startProcess([...server.serve(requests), '-f', file], port, { env }) : undefined;
  try {
    const answers = [];
    for (const { request, check } of site.questions) {
      answers.push(
        request.length > 0 ? describeResponse(await send(running, request), root, port) : await verdictOn(check),
      );
    }
    return answers;
  } finally {
    await running?.stop();
  }
}
