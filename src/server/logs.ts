import { type Config, type Server, serversOf } from '../config/config.ts';
import { errorLogSettings, formatEntry } from '../directives/log-config/error-log.ts';
import type { ErrorLog, LogEntry } from '../request/log.ts';
import type { Services } from '../request/module.ts';
import { type Bytes, toBuffer } from '../text/bytes.ts';
import { type Complain, LogFile, LogProgram, type LogSink } from './log-sinks.ts';

/** `name` is a path, or a program after `|`. */
export type OpenSink = (name: Bytes, complain: Complain, config: Config) => LogSink;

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

const openHere: OpenSink = (name, complain, { environment }) =>
  name.startsWith('|') ? new LogProgram(name, environment.serverRoot, complain) : new LogFile(name, complain);

/** The log files and programs of a running server, or the terminal in their place. */
export class Logs implements Services {
  private readonly errorLogs = new Map<Server, Writer>();
  private readonly sinks = new Map<Bytes, LogSink>();
  private closing: Promise<unknown> | undefined;

  constructor(
    private readonly config: Config,
    private readonly useTerminal: boolean,
    private readonly openSink = openHere,
  ) {}

  readonly errorLog: ErrorLog = (entry) => this.errorLogs.get(entry.server)?.(formatEntry(entry));

  /** Not part of making the object, so that `close` can undo a start that fails halfway. */
  openErrorLogs(): void {
    for (const server of serversOf(this.config)) {
      const { errorLog } = server.settings.of(errorLogSettings);
      this.errorLogs.set(server, errorLog === undefined || this.useTerminal ? toStderr : this.openLog(errorLog));
    }
  }

  openLog(target: Bytes): Writer {
    if (this.useTerminal) return toStdout;
    const name = target.startsWith('|') ? target : this.config.environment.resolvePath(target);
    const stream = STANDARD_STREAMS.get(name);
    if (stream) return stream;
    const sink = this.sinks.get(name) ?? this.createSink(name);
    this.sinks.set(name, sink);
    // Once it is closed, the sink is no longer found: its descriptor may be another file's by then.
    return (line) => this.relay(name, line);
  }

  /** Writes to a log that is open already. A worker cannot make the primary open or run anything. */
  relay(name: Bytes, lines: Bytes): void {
    this.sinks.get(name)?.write(lines);
  }

  /** For the operator: in the main error log, and on the terminal too. */
  alert(message: Bytes): void {
    const entry: LogEntry = { level: 'error', module: 'core', message, server: this.config.mainServer };
    this.errorLog(entry);
    if (this.errorLogs.get(entry.server) !== toStderr) terminalErrorLog(entry);
  }

  /** Rejects with a `StartError` if a program could not be run. */
  async started(): Promise<void> {
    await Promise.all(Array.from(this.sinks.values(), async (sink) => sink.started?.()));
  }

  async close(): Promise<void> {
    this.closing ??= Promise.all(Array.from(this.sinks.values(), async (sink) => sink.close?.()));
    this.sinks.clear();
    await this.closing;
  }

  private createSink(name: Bytes): LogSink {
    const server = this.config.mainServer;
    // On the terminal, since the log that fails may be the error log.
    const complain = (message: Bytes): void => terminalErrorLog({ level: 'error', module: 'core', message, server });
    return this.openSink(name, complain, this.config);
  }
}
