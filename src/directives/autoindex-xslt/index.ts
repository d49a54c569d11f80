import { findChoice, flag, optional, word } from '../../config/args.ts';
import { type Directive, OVERRIDE_CLASSES, type Statement } from '../../config/directive.ts';
import type { ModuleSet } from '../../config/module.ts';
import { defineModule } from '../../request/module.ts';
import { claim } from './claim.ts';
import { handleClaimed } from './handler.ts';
import { perlDirectives, usesXslt } from './perl.ts';
import { DEFAULT_FILE_TYPES, xsltSettings } from './settings.ts';

/** The package replaces mod_autoindex and mod_dir, so their directives need neither to be loaded. */
function adopt({ name }: Statement, modules: ModuleSet): Directive | undefined {
  const owner = usesXslt(modules) ? modules.ownerOf(name) : undefined;
  return owner && ['autoindex', 'dir'].includes(owner.name) ? findChoice(owner.directives, name) : undefined;
}

/** Apache2::AutoIndex::XSLT without Perl: listings as XML, styled by the browser or on the server. */
export const autoindexXslt = defineModule({
  name: 'autoindex_xslt',
  builtIn: true,
  directives: {
    ...perlDirectives,
    RenderXSLT: xsltSettings.directive({
      args: [flag],
      override: OVERRIDE_CLASSES,
      help: 'Apply the stylesheet of an XML listing on the server.',
      apply: ([renders]) => ({ renders }),
    }),
    RenderXSLTEnvVar: xsltSettings.directive({
      args: [word('variable')],
      override: OVERRIDE_CLASSES,
      help: 'Without RenderXSLT: apply the stylesheet on the server if this variable is On.',
      apply: ([renderVariable]) => ({ renderVariable }),
    }),
    FileTypesFilename: xsltSettings.directive({
      args: [optional(word('path'))],
      override: OVERRIDE_CLASSES,
      help: 'A file of Extension: and DisplayName: lines, which describe the entries of an XML listing.',
      apply: ([name = DEFAULT_FILE_TYPES], _, { scope }) => ({ fileTypes: { name, isUrl: Boolean(scope.htaccess) } }),
    }),
  },
  adopt,
  hooks: { fixups: claim, handler: handleClaimed },
});
