import { type Config, serversOf } from '../config/config.ts';
import { errorLogSettings, formatEntry } from '../directives/log-config/error-log.ts';
import type { ErrorLog } from '../request/log.ts';
import type { Services } from '../request/module.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';
import { LogFile, LogProgram, type LogSink } from './log-sinks.ts';

type Writer = (line: Bytes) => void;

const toStderr: Writer = (line) => process.stderr.write(toBuffer(line));
const toStdout: Writer = (line) => process.stdout.write(toBuffer(line));

/** Usual in containers. They cannot be opened anew when the stream is a socket, as it is under systemd. */
const STANDARD_STREAMS = new Map([
  ['/dev/stdout', toStdout],
  ['/proc/self/fd/1', toStdout],
  ['/dev/stderr', toStderr],
  ['/proc/self/fd/2', toStderr],
]);

export const terminalErrorLog: ErrorLog = (entry) => toStderr(formatEntry(entry));

/** The log files and programs of a running server, or the terminal in their place. */
export class Logs implements Services {
  readonly errorLog: ErrorLog;
  private readonly sinks = new Map<Bytes, LogSink>();

  constructor(
    private readonly config: Config,
    private readonly useTerminal: boolean,
  ) {
    const byServer = new Map(
      serversOf(config).map((server) => {
        const { errorLog } = server.settings.of(errorLogSettings);
        return [server, errorLog === undefined || useTerminal ? toStderr : this.openLog(errorLog)];
      }),
    );
    this.errorLog = (entry) => byServer.get(entry.server)?.(formatEntry(entry));
  }

  openLog(target: Bytes): Writer {
    if (this.useTerminal) return toStdout;
    const name = target.startsWith('|') ? target : this.config.environment.resolvePath(target);
    const stream = STANDARD_STREAMS.get(name);
    if (stream) return stream;
    const sink = this.sinks.get(name) ?? this.createSink(name);
    this.sinks.set(name, sink);
    return (line) => sink.write(line);
  }

  /** Rejects with a `StartError` if a program could not be run. */
  async started(): Promise<void> {
    await Promise.all(Array.from(this.sinks.values(), async (sink) => sink.started?.()));
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.sinks.values(), async (sink) => sink.close?.()));
  }

  private createSink(name: Bytes): LogSink {
    const { mainServer: server, environment } = this.config;
    // On the terminal, since the log that fails may be the error log.
    const complain = (message: Bytes): void => terminalErrorLog({ level: 'error', module: 'core', message, server });
    return name.startsWith('|') ? new LogProgram(name, environment.serverRoot, complain) : new LogFile(name, complain);
  }
}
