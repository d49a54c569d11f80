/** What `<AuthnProviderAlias>` and `<AuthzProviderAlias>` share. */
import type { DirectiveContext } from '../../config/directive.ts';
import type { Request } from '../../request/request.ts';

type WithSettings = <T>(request: Request, action: () => T) => T;

/** Applies the body of an alias. The result runs an action with those settings laid over the request's own. */
export function readAliasBody(context: DirectiveContext): WithSettings {
  const { settings } = context.buildSection({ sections: ['Directory'] });
  return (request, action) => {
    const own = request.settings;
    request.settings = own.merge(settings);
    try {
      return action();
    } finally {
      request.settings = own;
    }
  };
}
