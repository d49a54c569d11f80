// Drives one tab of a headless Chromium, by the DevTools protocol over a pipe.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { isRoot, makeFolder } from '../support/site.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const FLAGS = [
  '--headless',
  '--remote-debugging-pipe',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // No name resolves, so even a faulty page cannot reach another machine by one.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ...(isRoot ? ['--no-sandbox'] : []),
];
const KEY_CODES = { Tab: 9, Enter: 13, Escape: 27, ArrowUp: 38, ArrowDown: 40 };
const LIMIT_MS = 120_000;

function findProgram() {
  const folders = process.env.PATH.split(path.delimiter);
  const program = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(fs.existsSync);
  if (!program) throw new Error(`none of ${NAMES.join(', ')} is on PATH`);
  return program;
}

/** Emits each event by its name, and each answer by the number of its command. */
function readMessages(pipe) {
  const messages = new EventEmitter();
  let rest = '';
  pipe.setEncoding('utf8').on('data', (chunk) => {
    const texts = (rest + chunk).split('\0');
    rest = texts.pop();
    for (const message of texts.map((text) => JSON.parse(text)))
      messages.emit(String(message.id ?? message.method), message);
  });
  return messages;
}

class Tab {
  /** The URL of every request so far, and every uncaught error. */
  requests = [];
  errors = [];
  #commands = 0;
  #sessionId;

  constructor(child) {
    this.child = child;
    this.messages = readMessages(child.stdio[4])
      .on('Network.requestWillBeSent', ({ params }) => this.requests.push(params.request.url))
      .on('Runtime.exceptionThrown', ({ params }) => this.errors.push(params.exceptionDetails.exception.description));
  }

  async attach() {
    const { targetId } = await this.send('Target.createTarget', { url: 'about:blank' });
    this.#sessionId = (await this.send('Target.attachToTarget', { targetId, flatten: true })).sessionId;
    for (const domain of ['Page', 'Network', 'Runtime']) await this.send(`${domain}.enable`);
    await this.send('Emulation.setFocusEmulationEnabled', { enabled: true });
    return this;
  }

  async #next(name) {
    return (await once(this.messages, name, { signal: AbortSignal.timeout(LIMIT_MS) }))[0];
  }

  async send(method, params) {
    const id = ++this.#commands;
    this.child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId: this.#sessionId })}\0`);
    const { result, error } = await this.#next(String(id));
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  /** Waits for the page that `action` leads to. */
  async load(action) {
    await Promise.all([this.#next('Page.loadEventFired'), action()]);
  }

  open(url) {
    return this.load(() => this.send('Page.navigate', { url }));
  }

  /** Calls `action` in the page. */
  async run(action, ...args) {
    const expression = `(${action})(...${JSON.stringify(args)})`;
    const answer = await this.send('Runtime.evaluate', { expression, returnByValue: true, awaitPromise: true });
    if (answer.exceptionDetails) throw new Error(answer.result.description);
    return answer.result.value;
  }

  async press(...keys) {
    for (const key of keys) {
      const text = key === 'Enter' ? '\r' : key in KEY_CODES ? undefined : key;
      await this.send('Input.dispatchKeyEvent', { type: 'keyDown', key, text, windowsVirtualKeyCode: KEY_CODES[key] });
      await this.send('Input.dispatchKeyEvent', { type: 'keyUp', key, windowsVirtualKeyCode: KEY_CODES[key] });
    }
  }

  resize(width, height, more) {
    return this.send('Emulation.setDeviceMetricsOverride', {
      width,
      height,
      deviceScaleFactor: 1,
      mobile: false,
      ...more,
    });
  }

  allowScripts(isAllowed) {
    return this.send('Emulation.setScriptExecutionDisabled', { value: !isAllowed });
  }

  /** Chromium ends when its pipe does. */
  async close() {
    this.child.stdio[3].end();
    await once(this.child, 'close');
  }
}

export function openTab() {
  const stdio = ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'];
  return new Tab(spawn(findProgram(), [...FLAGS, `--user-data-dir=${makeFolder()}`], { stdio })).attach();
}
