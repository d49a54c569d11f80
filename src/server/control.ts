/**
 * How `-k` reaches a running server: through a socket beside its pid file, which only the server's owner can use. A
 * signal could hit a stranger that has inherited a stale pid, and could not say whether a reload worked.
 */
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { nativePath, toDiskError } from '../disk/local-disk.ts';
import { StartError } from '../request/module.ts';
import { type Bytes, isAscii, toUnicode } from '../text/bytes.ts';
import { folderOf } from '../text/path.ts';
import { COMMANDS, type ServerCommand } from './signals.ts';
import { reasonOf } from './start.ts';

export type RunCommand = (command: ServerCommand) => Promise<void>;

const MAX_ADDRESS_BYTES = 103;
const OWNER_ONLY_MASK = 0o177;
const DONE = 'done';

/** The address of a socket is short, and Node takes it only as text. Linux can name any folder by a descriptor. */
function addressBeside(pidFile: Bytes): string {
  const path = `${pidFile}.sock`;
  if (path.length <= MAX_ADDRESS_BYTES && isAscii(path)) return path;
  const folder = folderOf(path);
  return `/proc/self/fd/${fs.openSync(nativePath(folder), 'r')}/${toUnicode(path.slice(folder.length))}`;
}

function attend(socket: net.Socket, run: RunCommand): void {
  socket.on('error', () => undefined);
  socket.once('data', (text) => {
    const command = COMMANDS.find((known) => known === text.toString());
    if (command === undefined) return void socket.destroy();
    run(command).then(
      () => socket.end(DONE),
      (error: unknown) => socket.end(reasonOf(error), 'latin1'),
    );
  });
}

/** Takes the place of the socket of an earlier server. Closing it removes it. */
export async function listenForCommands(pidFile: Bytes, run: RunCommand): Promise<net.Server> {
  const address = addressBeside(pidFile);
  if (fs.lstatSync(address, { throwIfNoEntry: false })?.isSocket()) fs.unlinkSync(address);
  const server = net.createServer((socket) => attend(socket, run));
  const mask = process.umask(OWNER_ONLY_MASK);
  server.listen(address);
  process.umask(mask);
  await once(server, 'listening');
  return server.on('error', () => undefined);
}

/** Undefined if no server is there. */
async function ask(pidFile: Bytes, command: ServerCommand): Promise<Bytes | undefined> {
  try {
    const socket = net.connect(addressBeside(pidFile)).setEncoding('latin1');
    socket.write(command);
    return (await socket.toArray()).join('');
  } catch (error) {
    const problem = toDiskError(error);
    if (problem.isMissing || problem.code === 'ECONNREFUSED') return undefined;
    throw new StartError(`cannot reach the server of ${pidFile}: ${problem.reason}`);
  }
}

/** Waits until the command is carried out. False if no server is running; a `StartError` if it says why not. */
export async function sendCommand(pidFile: Bytes, command: ServerCommand): Promise<boolean> {
  const answer = await ask(pidFile, command);
  if (answer === undefined) return false;
  // A server that has stopped answers by being gone.
  if (answer === DONE || (answer === '' && command.endsWith('stop'))) return true;
  throw new StartError(answer || 'not reloaded: the server has ended');
}
