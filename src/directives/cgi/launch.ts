/** Starts a process, with exactly the bytes that it is meant to get or not at all. */
import { isUtf8 } from 'node:buffer';
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { DiskError } from '../../disk/disk.ts';
import { withholdsProgram } from '../../request/imagined.ts';
import type { Request } from '../../request/request.ts';
import type { Status } from '../../request/status.ts';
import { type Bytes, fromBuffer, toBuffer, toUnicode, type Unicode } from '../../text/bytes.ts';
import { folderOf } from '../../text/path.ts';

/** A program could not be started, or broke the rules of CGI. */
export class ScriptError extends Error {
  constructor(
    message: Bytes,
    readonly status: Status = 500,
  ) {
    super(message);
  }
}

export interface Command {
  readonly path: Bytes;
  readonly args: readonly Bytes[];
  /** Beside the request's own. */
  readonly variables?: ReadonlyMap<Bytes, Bytes>;
}

/** Apache's default for MaxRequestWorkers, which is what bounds its scripts. */
const MAX_RUNNING = 256;
let running = 0;

/** An interpreter's line, ELF, or Mach-O. */
const PROGRAM_START = /^(#![ \t]*[^ \t\n\0]|\x7fELF|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe)/;
const PROGRAM_START_BYTES = 128;

/** Node hands a file that the kernel cannot run to /bin/sh, where Apache fails. */
function refuseBareText({ site }: Request, path: Bytes): void {
  const file = site.disk.open(path);
  // A binary may be executable and not readable, and then no shell can read it either.
  if (file instanceof DiskError) return;
  try {
    const start = fromBuffer(file.readSync(0, PROGRAM_START_BYTES));
    if (!PROGRAM_START.test(start)) throw new ScriptError('it is no binary, and does not start with #!');
  } finally {
    file.close();
  }
}

/** Node encodes all that it gives a process as UTF-8, which would turn other bytes into another name. */
function exactly(bytes: Bytes, what: Bytes): Unicode {
  if (isUtf8(toBuffer(bytes))) return toUnicode(bytes);
  throw new ScriptError(`${what} is not UTF-8, and cannot be passed to a program unchanged`);
}

function environmentOf({ env, site }: Request, { variables = new Map() }: Command): NodeJS.ProcessEnv {
  const zone = site.config.environment.variables.get('TZ');
  const all = new Map<Bytes, Bytes>([...(zone === undefined ? [] : [['TZ', zone] as const]), ...env, ...variables]);
  return Object.fromEntries(
    Array.from(all, ([name, value]) => [name.replace(/^\d|\W/g, '_'), exactly(value, `the variable ${name}`)]),
  );
}

/** The process runs in the folder of the request's file. Throws a `ScriptError`. */
export async function launch(request: Request, command: Command): Promise<ChildProcessWithoutNullStreams> {
  if (withholdsProgram(request.exchange, command.path)) throw new ScriptError('no program runs without a client');
  const path = exactly(command.path, 'its path');
  const args = command.args.map((arg) => exactly(arg, 'an argument'));
  const options = { cwd: exactly(folderOf(request.filename), 'its folder'), env: environmentOf(request, command) };
  refuseBareText(request, command.path);
  if (running >= MAX_RUNNING) throw new ScriptError(`${MAX_RUNNING} scripts are running already`, 503);
  running++;
  try {
    const child = spawn(path, args, options);
    await once(child, 'spawn');
    return child.once('exit', () => running--);
  } catch (error) {
    running--;
    const { code = 'unknown error' } = error as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'its interpreter is missing' : new DiskError(code).reason;
    throw new ScriptError(`it cannot be started: ${reason}`);
  }
}
