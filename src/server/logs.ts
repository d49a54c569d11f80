import fs from 'node:fs';
import { type Config, serversOf } from '../config/config.ts';
import { errorLogSettings } from '../directives/core/logging.ts';
import { nativePath, toDiskError } from '../disk/local-disk.ts';
import type { ErrorLog, LogEntry } from '../request/log.ts';
import { type Services, StartError } from '../request/module.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';
import { escapeLogMessage } from '../text/escape.ts';
import { strftime } from '../text/strftime.ts';

type Writer = (line: Bytes) => void;

const toStderr: Writer = (line) => process.stderr.write(toBuffer(line));
const toStdout: Writer = (line) => process.stdout.write(toBuffer(line));

function formatEntry({ level, module, message, request }: LogEntry): Bytes {
  const client = request ? ` [client ${request.clientAddress}:${request.exchange.connection.remotePort}]` : '';
  return `[${strftime('%a %b %d %T %Y', Date.now())}] [${module}:${level}] [pid ${process.pid}]${client} ${escapeLogMessage(message)}\n`;
}

export const terminalErrorLog: ErrorLog = (entry) => toStderr(formatEntry(entry));

/** The log files of a running server, or the terminal in their place. */
export class Logs implements Services {
  readonly errorLog: ErrorLog;
  private readonly writers = new Map<Bytes, Writer>();

  constructor(
    private readonly config: Config,
    private readonly useTerminal: boolean,
  ) {
    const byServer = new Map(
      serversOf(config).map((server) => {
        const target = server.settings.of(errorLogSettings).errorLog;
        return [server, target === undefined || useTerminal ? toStderr : this.openLog(target)];
      }),
    );
    this.errorLog = (entry) => byServer.get(entry.server)?.(formatEntry(entry));
  }

  openLog(target: Bytes): Writer {
    if (this.useTerminal) return toStdout;
    const path = this.config.environment.resolvePath(target);
    const writer = this.writers.get(path) ?? openFile(path);
    this.writers.set(path, writer);
    return writer;
  }
}

function openFile(path: Bytes): Writer {
  try {
    const descriptor = fs.openSync(nativePath(path), 'a', 0o644);
    return (line) => fs.writeSync(descriptor, toBuffer(line));
  } catch (error) {
    throw new StartError(`cannot open the log ${path}: ${toDiskError(error).reason}`);
  }
}
