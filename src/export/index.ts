/** `htindex export`: the listings of a site as static pages. See docs/export.md. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Config } from '../config/config.ts';
import type { Folder } from '../directives/autoindex/subfolder.ts';
import { type LoadedTemplate, loadTemplate } from '../directives/index-template/index.ts';
import { type Disk, infoOf, isSameFile } from '../disk/disk.ts';
import { localDisk } from '../disk/local-disk.ts';
import { bufferIfSmall, streamBody } from '../request/body.ts';
import type { ErrorLog } from '../request/log.ts';
import { type Bytes, fromUnicode, toBuffer } from '../text/bytes.ts';
import { dataPage } from './data-page.ts';
import { compileFilters, type Filter } from './filters.ts';
import { Folders } from './folders.ts';
import { checked, htmlPage } from './html-page.ts';
import type { Job } from './job.ts';
import { Assets } from './links/assets.ts';
import { ASSET_FOLDER, pageName } from './names.ts';
import { ExportError, type ExportOptions, type Observer } from './options.ts';
import { without } from './output/identity.ts';
import { Output } from './output/index.ts';
import { Pages } from './pages.ts';
import { makePlan } from './plan.ts';
import { findRoot } from './root.ts';
import { Visitor } from './visitor.ts';

const MAX_BUFFERED_BYTES = 4 * 1024 * 1024;
const TICK_MS = 100;

function createTick(show: () => void): Job['tick'] {
  let next = 0;
  return () => {
    if (performance.now() < next) return undefined;
    next = performance.now() + TICK_MS;
    show();
    return nextTurn();
  };
}

/** Refusals are everyday here. An alert is a broken `.htaccess`, which takes its folder out of the export. */
const logAlerts =
  (observer: Observer): ErrorLog =>
  ({ level, message }) => {
    if (level === 'alert') observer.leftOut(message);
  };

function chooseTemplate({ environment }: Config, options: ExportOptions): LoadedTemplate | undefined {
  const isTree = options.single && options.formats.includes('html');
  const name = options.template ?? (isTree ? 'tree' : undefined);
  if (name === undefined) return undefined;
  const template = checked(loadTemplate(environment, name, fromUnicode(process.cwd())));
  if (isTree && !template.compiled.hasTree)
    throw new ExportError(`--single needs a template with a tree, and ${name} has none`);
  return template;
}

/** The user's filters, and one against the export's own folders, which may lie in the source. */
function filterFor(options: ExportOptions, output: Output, isInPlace: boolean): Filter {
  const passes = compileFilters(options);
  const ownFolders = [...(isInPlace ? [] : ['']), ...(output.holdings.own.has(ASSET_FOLDER) ? [ASSET_FOLDER] : [])];
  const hidden = ownFolders.flatMap((path) => infoOf(localDisk, output.root + path) ?? []);
  return (name, info) => passes(name, info) && !hidden.some((folder) => isSameFile(folder, info));
}

async function findPages(folders: Folders, output: Output, options: ExportOptions, observer: Observer): Promise<Pages> {
  const { single, depth = Infinity, formats } = options;
  let found = 0;
  const tick = createTick(() => observer.progress(`looking for folders: ${found}`));
  const accepts = async (path: Bytes): Promise<boolean> => {
    found++;
    await tick();
    return (single === true && path !== '') || formats.every((format) => output.isFree(path + pageName(format)));
  };
  const plan = await makePlan(folders, { depth, accepts });
  if (plan.folders.size === 0)
    throw new ExportError(`${folders.rootUri} cannot be listed, or its page cannot be written`);
  return new Pages(plan, options);
}

async function* asBuffers(pieces: AsyncIterable<Bytes>): AsyncIterable<Buffer> {
  for await (const piece of pieces) yield toBuffer(piece);
}

async function writePages(job: Job, path: Bytes, folder: Folder): Promise<true> {
  for (const format of job.options.formats) {
    for (let number = 1; number <= (format === 'html' ? job.pages.countIn(path) : 1); number++) {
      const pieces = format === 'html' ? htmlPage(job, path, folder, number) : dataPage(job, path, folder, format);
      const body = await bufferIfSmall(streamBody(asBuffers(pieces)), MAX_BUFFERED_BYTES);
      await job.output.write(path + pageName(format, number), body);
    }
  }
  return true;
}

async function writeAll(shared: Omit<Job, 'tick'>): Promise<void> {
  const { pages, folders, observer, output } = shared;
  const paths = pages.folders;
  let done = 0;
  const show = (): void =>
    observer.progress(`folder ${done + 1} of ${paths.length}: ${output.counts.written} files written`);
  const job = { ...shared, tick: createTick(show) };
  for (const path of paths) {
    await job.tick();
    const isListed = await folders.open(path, (folder) => writePages(job, path, folder));
    if (!isListed) observer.leftOut(`${folders.rootUri}${path} has vanished during the export`);
    done++;
  }
}

/** `disk` holds the source. Rejects with an `ExportError`, and has then removed nothing. */
export async function exportSite(
  config: Config,
  disk: Disk,
  options: ExportOptions,
  observer: Observer,
): Promise<Output['counts']> {
  const template = chooseTemplate(config, options);
  const output = await Output.open(options.out, options.dryRun ?? false, observer);
  const visitor = await Visitor.arrive(
    config,
    without(disk, output.holdings.hasMade),
    options.url,
    logAlerts(observer),
  );
  const root = await findRoot(visitor);
  await output.create();

  const outputInfo = infoOf(localDisk, output.root);
  const isInPlace = outputInfo !== undefined && isSameFile(outputInfo, root.info);
  if (isInPlace) output.holdings.releaseCopies();
  const folders = new Folders(visitor, root.uri, filterFor(options, output, isInPlace), options);
  await writeAll({
    options,
    observer,
    folders,
    output,
    template,
    pages: await findPages(folders, output, options, observer),
    assets: new Assets(visitor, output),
    outputPlace: isInPlace ? root.place : output.root,
    files: isInPlace && options.files === 'copy' ? 'source' : options.files,
  });
  await output.finish();
  return output.counts;
}
