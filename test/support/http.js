import net from 'node:net';
import { Client } from 'undici';

/** Sends `path` exactly as it is written. Header values are lists, and `text` is the body as UTF-8. */
export async function ask(origin, path, { method = 'GET', headers = {}, body: upload } = {}) {
  const client = new Client(origin);
  try {
    const response = await client.request({ path, method, headers, body: upload, reset: true, responseHeaders: 'raw' });
    return answerOf(response.statusCode, response.headers, Buffer.from(await response.body.arrayBuffer()));
  } finally {
    await client.destroy();
  }
}

function answerOf(status, namesAndValues, body) {
  const headers = {};
  for (let at = 0; at < namesAndValues.length; at += 2) {
    (headers[namesAndValues[at].toLowerCase()] ??= []).push(namesAndValues[at + 1]);
  }
  return { status, headers, body, text: body.toString() };
}

/** For requests that no HTTP client would send. The answer must end with the connection and not be chunked. */
export async function askRaw(port, requestText) {
  const socket = net.connect(port, '127.0.0.1');
  socket.write(requestText, 'latin1');
  const whole = Buffer.concat(await socket.toArray());
  const end = whole.indexOf('\r\n\r\n');
  const [statusLine, ...fields] = whole.toString('latin1', 0, end).split('\r\n');
  return answerOf(
    Number(statusLine.split(' ')[1]),
    fields.flatMap((field) => field.split(/: ?(.*)/s, 2)),
    whole.subarray(end + 4),
  );
}
