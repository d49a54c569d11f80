/** The little that Apache's inert process directives need beyond their place in the catalogue. */
import { findChoice, word } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import { type Directive, readingDirective, type Statement } from '../../config/directive.ts';
import type { ConfigModule, ModuleSet } from '../../config/module.ts';
import { infoOf } from '../../disk/disk.ts';

export const DefaultRuntimeDir: Directive = {
  ...readingDirective({
    args: [word('folder')],
    where: 'server',
    help: 'Where Apache keeps its lock files. The folder must exist.',
    read: ([folder], { environment }) => {
      // On Debian, apache2ctl makes this one before it runs Apache.
      if (folder === environment.variables.get('APACHE_RUN_DIR')) return undefined;
      if (infoOf(environment.disk, environment.resolvePath(folder))?.kind === 'directory') return undefined;
      throw new DirectiveError(`${folder} is not a directory`, { code: 'missing-folder', word: folder });
    },
  }),
  support: 'inert',
};

const isProcessModel = ({ name }: ConfigModule): boolean => name.startsWith('mpm_');

/** A configuration that loads no process model was written for one that is built in, and it could be any. */
export function adoptTuning({ name }: Statement, modules: ModuleSet): Directive | undefined {
  const models = modules.available.filter(isProcessModel);
  if (modules.isExplicit && models.some((model) => modules.has(model.name))) return undefined;
  return models.map(({ directives }) => findChoice(directives, name)).find(Boolean);
}
