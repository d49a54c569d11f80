import type { Box, Facts, PageData } from './data.ts';
import { Page, type Write } from './page.ts';
import type { Step } from './steps.ts';

export interface Template {
  readonly run: Step;
  /** What its variables may have to learn. */
  readonly facts: ReadonlySet<keyof Facts>;
  /** The sizes of the thumbnails that it links to. */
  readonly thumbnails: readonly Box[];
  /** Whether one page shows the subfolders too. */
  readonly hasTree: boolean;
}

/** Passes the page to `write` in pieces. Rejects with `RenderingStopped` at a limit, or with `RegexTimeout`. */
export async function renderTemplate(template: Template, data: PageData, write: Write): Promise<void> {
  const page = new Page(data, write);
  await template.run(page);
  await page.flush();
}
