/** The lines of mod_perl that set up Apache2::AutoIndex::XSLT. For any other Perl they stay unsupported. */
import { many, word } from '../../config/args.ts';
import { DirectiveError } from '../../config/diagnostic.ts';
import { type DirectiveContext, OVERRIDE_CLASSES } from '../../config/directive.ts';
import type { ModuleSet } from '../../config/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { announce } from '../unsupported/refusal.ts';
import { preloadLibxslt } from './engine/binary.ts';
import { xsltSettings } from './settings.ts';

const PACKAGE = 'Apache2::AutoIndex::XSLT';
const SPELLINGS = [PACKAGE, `+${PACKAGE}`, `${PACKAGE}::handler`];

const users = new WeakSet<ModuleSet>();

/** Whether the main configuration, as far as it is applied, names the package. */
export const usesXslt = (modules: ModuleSet): boolean => users.has(modules);

export const isPerlHandler = (name: Bytes | undefined): boolean => name === 'perl-script' || name === 'modperl';

/** Such a `SetHandler` needs no warning: a line that names another responder has its own. */
export const isForXslt = (handler: Bytes, modules: ModuleSet): boolean => isPerlHandler(handler) && usesXslt(modules);

/** The first of `names` that needs Perl. With no module loaded that could run it, that is an error, as in Apache. */
function findOther(names: readonly Bytes[], { environment: { modules }, scope }: DirectiveContext): Bytes | undefined {
  const other = names.find((name) => !SPELLINGS.includes(name));
  if (other !== undefined && modules.thirdParty.length === 0)
    throw new DirectiveError(`"${other}" needs Perl: only ${PACKAGE} is built in`, { word: other });
  if (other === undefined && !scope.htaccess) {
    users.add(modules);
    preloadLibxslt();
  }
  return other;
}

const loader = xsltSettings.directive({
  args: [many(word('package'))],
  override: OVERRIDE_CLASSES,
  help: `Only for ${PACKAGE}, which is built in.`,
  apply: ([names], _, context) => {
    const other = findOther(names, context);
    if (other !== undefined) context.warn('unsupported', `${context.statement.name} ${other} is not supported`);
    return {};
  },
});

const responder = xsltSettings.directive({
  args: [many(word('package'))],
  override: OVERRIDE_CLASSES,
  help: `Only for ${PACKAGE}: with SetHandler perl-script, list folders as XML for a stylesheet.`,
  apply: ([names], current, context) => {
    const other = findOther(names, context);
    if (other !== undefined) announce(context, 'its requests get 501', other);
    // The handlers of one section all run.
    return { responder: other === undefined ? (current.responder ?? 'listing') : 'other' };
  },
});

export const perlDirectives = {
  PerlLoadModule: loader,
  PerlModule: loader,
  PerlResponseHandler: responder,
  PerlHandler: responder,
};
