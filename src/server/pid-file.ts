import fs from 'node:fs';
import type { Server } from 'node:net';
import { nativePath, toDiskError } from '../disk/local-disk.ts';
import { StartError } from '../request/module.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';
import { listenForCommands, type RunCommand } from './control.ts';

const OWN_CONTENT = `${process.pid}\n`;

/** The `PidFile`, and the socket beside it that `-k` talks to. */
export class PidFile {
  private control: Server | undefined;

  constructor(
    private readonly path: Bytes,
    private readonly run: RunCommand,
  ) {}

  async claim(): Promise<void> {
    if (this.control && this.isOurs()) return;
    try {
      fs.writeFileSync(nativePath(this.path), OWN_CONTENT);
    } catch (error) {
      throw new StartError(`cannot write the PidFile ${this.path}: ${toDiskError(error).reason}`);
    }
    // Not so for /dev/null.
    if (!this.isOurs()) return;
    this.control?.close();
    this.control = await listenForCommands(this.path, this.run).catch((error: unknown) => {
      const reason = `cannot make the socket ${this.path}.sock: ${toDiskError(error).reason}`;
      process.stderr.write(toBuffer(`warning: ${reason}; signals work, and -k does not\n`));
      return undefined;
    });
  }

  /** Both are left alone if a later server has taken them over, as one may during a graceful stop. */
  release(): void {
    if (!this.isOurs()) return;
    this.control?.close();
    try {
      fs.unlinkSync(nativePath(this.path));
    } catch {
      // The file may be ours in a folder that is not.
    }
  }

  private isOurs(): boolean {
    try {
      const path = nativePath(this.path);
      return fs.statSync(path).isFile() && fs.readFileSync(path, 'latin1') === OWN_CONTENT;
    } catch {
      return false;
    }
  }
}
