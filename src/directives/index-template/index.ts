/**
 * Listings from templates; see docs/templates.md. To render one without an HTTP exchange, get it from `loadTemplate`
 * or `templateFor`, list the folder with a view from `withDetails`, and pass both to `renderFolder`.
 */
import { defineModule } from '../../request/module.ts';
import { IndexTemplate } from './choice.ts';
import { handleWithTemplate } from './handler.ts';
import { shippedFiles } from './shipped.ts';

export { type LoadedTemplate, loadTemplate, templateFor } from './choice.ts';
export { TemplateError } from './problem.ts';
export { type FolderOptions, renderFolder, withDetails } from './render-folder.ts';

export const indexTemplate = defineModule({
  name: 'index_template',
  builtIn: true,
  directives: { IndexTemplate },
  // An `.htaccess` may name a shipped template when the server can no longer read its own files.
  hooks: { start: () => void shippedFiles(), handler: handleWithTemplate },
});
