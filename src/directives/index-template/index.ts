/**
 * Listings from templates; see docs/templates.md. To render one without an HTTP exchange, get it from `loadTemplate`
 * or `templateFor`, list the folder with a view from `withDetails`, and pass both to `renderFolder`.
 */
import { defineModule } from '../../request/module.ts';
import { IndexTemplate } from './choice.ts';
import { handleWithTemplate } from './handler.ts';
import { mediaWorkerSource } from './libraries.ts';
import { shippedFiles } from './shipped.ts';

export { type LoadedTemplate, loadTemplate, templateFor } from './choice.ts';
export { TemplateError } from './problem.ts';
export { type FolderOptions, renderFolder, withDetails } from './render-folder.ts';

/** An `.htaccess` may ask for these when the server has given up root, and can no longer read them. */
function readOwnFiles(): void {
  shippedFiles();
  mediaWorkerSource();
}

export const indexTemplate = defineModule({
  name: 'index_template',
  builtIn: true,
  directives: { IndexTemplate },
  hooks: { start: readOwnFiles, handler: handleWithTemplate },
});
