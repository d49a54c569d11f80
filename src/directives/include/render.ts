/** Runs a page's elements as its text streams by. */
import { setImmediate as letOthersRun } from 'node:timers/promises';
import type { Body } from '../../request/body.ts';
import { type Bytes, toBuffer } from '../../text/bytes.ts';
import { RegexTimeout } from '../../text/pcre/regex.ts';
import { exec } from './exec.ts';
import { flastmod, fsize, include } from './file-elements.ts';
import { Flow, isFlowElement } from './flow.ts';
import { LimitExceeded } from './limits.ts';
import { ElementError, type ElementRunner, type Page } from './page.ts';
import { type Element, scan, type Tags } from './scanner.ts';
import { config, echo, printenv, set } from './text-elements.ts';

const RUNNERS = new Map<Bytes, ElementRunner>(
  Object.entries({ comment: () => undefined, config, echo, exec, flastmod, fsize, include, printenv, set }),
);

const BATCH_BYTES = 16 * 1024;
/** How long a page may keep the process to itself. */
const TURN_MS = 10;

/** Undefined asks for the text so far to be sent. */
type Piece = Bytes | Buffer | undefined;

async function* runElement(page: Page, flow: Flow, element: Element): AsyncIterable<Piece> {
  page.budget.spend('elements and attributes', 1 + element.attributes.length);
  try {
    if (element.fault !== undefined) throw new ElementError(element.fault);
    if (isFlowElement(element)) await flow.follow(element);
    else if (flow.isShowing) {
      const runner = RUNNERS.get(element.name);
      if (!runner) throw new ElementError(`there is no element #${element.name}`);
      yield* runner(page, element) ?? [];
    }
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    yield page.complain(error.message);
  }
}

async function* pieces(page: Page, body: Body, tags: Tags): AsyncIterable<Piece> {
  const flow = new Flow(page);
  let turnStart = performance.now();
  for await (const part of scan(body.chunks(), tags)) {
    if (performance.now() - turnStart > TURN_MS) turnStart = await letOthersRun().then(() => performance.now());
    if (page.request.exchange.hasEnded) return;
    if (typeof part !== 'object') {
      if (flow.isShowing || part === undefined) yield part;
    } else if (part.fault !== undefined && !flow.isShowing) {
      // Apache never recovers from a malformed element in text that it skips.
      page.complain(part.fault);
      return;
    } else yield* runElement(page, flow, part);
  }
  if (!flow.isShowing) page.complain('an #if has no #endif');
}

export async function* render(page: Page, body: Body, tags: Tags): AsyncIterable<Buffer> {
  let batch = '';
  try {
    for await (const piece of pieces(page, body, tags)) {
      if (typeof piece === 'string' && (batch += piece).length < BATCH_BYTES) continue;
      if (batch !== '') yield toBuffer(batch);
      batch = '';
      if (typeof piece === 'object') yield piece;
    }
  } catch (error) {
    if (!(error instanceof LimitExceeded || error instanceof RegexTimeout)) throw error;
    batch += page.complain(`the page is cut short: ${error.message}`);
  }
  if (batch !== '') yield toBuffer(batch);
}
