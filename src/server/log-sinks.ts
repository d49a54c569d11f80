/** Where log lines go. A sink that fails loses lines and says so once; it never stops the server. */
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { nativePath, toDiskError } from '../disk/local-disk.ts';
import { splitWords } from '../parser/words.ts';
import { StartError } from '../request/module.ts';
import { type Bytes, toBuffer, toUnicode } from '../text/bytes.ts';

export interface LogSink {
  write(line: Bytes): void;
  started?(): Promise<void>;
  close?(): Promise<void>;
}

export type Complain = (message: Bytes) => void;

const MAX_BACKLOG_BYTES = 8 * 1024 * 1024;
const RESTART_PAUSE_MS = 1000;
const EXIT_GRACE_MS = 1000;

export class LogFile implements LogSink {
  private readonly descriptor: number;
  private isFailing = false;

  constructor(
    private readonly path: Bytes,
    private readonly complain: Complain,
  ) {
    try {
      this.descriptor = fs.openSync(nativePath(path), 'a', 0o644);
    } catch (error) {
      throw new StartError(`cannot open the log ${path}: ${toDiskError(error).reason}`);
    }
  }

  write(line: Bytes): void {
    try {
      fs.writeSync(this.descriptor, line, null, 'latin1');
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) this.complain(`cannot write to the log ${this.path}: ${toDiskError(error).reason}`);
      this.isFailing = true;
    }
  }

  close(): Promise<void> {
    return new Promise((resolve) => fs.close(this.descriptor, () => resolve()));
  }
}

/** Only `|$` asks for a shell; `|` and `||` run the program itself. */
function commandOf(target: Bytes): string[] {
  const words = target.startsWith('|$') ? ['/bin/sh', '-c', target.slice(2)] : splitWords(target.replace(/^\|\|?/, ''));
  if (!words[0] || target.includes('\0')) throw new StartError(`the log "${target}" names no program`);
  return words.map(toUnicode);
}

/** A program that has ended is started again for the next line. */
export class LogProgram implements LogSink {
  private readonly command: readonly string[];
  private child: ChildProcessByStdio<Writable, null, null>;
  private readonly firstStart: Promise<unknown>;
  private lastRestart = -Infinity;
  private isFailing = false;

  constructor(
    private readonly target: Bytes,
    private readonly folder: Bytes,
    private readonly complain: Complain,
  ) {
    this.command = commandOf(target);
    try {
      this.child = this.spawn();
    } catch (error) {
      throw this.startError(error);
    }
    this.firstStart = once(this.child, 'spawn').then(
      () => undefined,
      (error: unknown) => error,
    );
  }

  async started(): Promise<void> {
    const error = await this.firstStart;
    if (error) throw this.startError(error);
  }

  write(line: Bytes): void {
    if (!this.isRunning) this.restart();
    const isTaken = this.isRunning && this.child.stdin.writableLength < MAX_BACKLOG_BYTES;
    if (isTaken) this.child.stdin.write(toBuffer(line));
    else if (!this.isFailing) this.complain(`the log program "${this.target}" is not reading, and lines are lost`);
    this.isFailing = !isTaken;
  }

  async close(): Promise<void> {
    if (!this.isRunning) return;
    this.child.stdin.end();
    await Promise.race([once(this.child, 'exit'), sleep(EXIT_GRACE_MS)]);
  }

  private get isRunning(): boolean {
    return this.child.pid !== undefined && this.child.stdin.writable;
  }

  private startError(cause: unknown): StartError {
    return new StartError(`cannot start the log program "${this.target}": ${toDiskError(cause).reason}`);
  }

  private restart(): void {
    if (performance.now() - this.lastRestart < RESTART_PAUSE_MS) return;
    this.lastRestart = performance.now();
    this.complain(`the log program "${this.target}" has ended, and is started again`);
    try {
      this.child = this.spawn();
    } catch (error) {
      this.complain(this.startError(error).message);
    }
  }

  private spawn(): ChildProcessByStdio<Writable, null, null> {
    const [program = '', ...args] = this.command;
    // In a process group of its own, so that Ctrl-C does not end it before it has the last lines.
    const child = spawn(program, args, {
      cwd: toUnicode(this.folder),
      stdio: ['pipe', 'inherit', 'inherit'],
      detached: true,
    });
    // Both show at the next line, as a program that is not running.
    child.on('error', () => undefined).stdin.on('error', () => undefined);
    return child;
  }
}
