import type { DirectiveContext } from '../config/directive.ts';
import { defineModule } from '../request/module.ts';
import type { Bytes } from '../text/bytes.ts';
import { nameList } from './authz-core/names.ts';
import { grantIf, requirements, type Test } from './authz-core/rules.ts';

function requireUser(rawArgs: Bytes, context: DirectiveContext): Test {
  const namesFor = nameList(rawArgs, context);
  return (request) => (request.user === undefined ? 'needs-user' : grantIf(namesFor(request).includes(request.user)));
}

const isLoggedIn: Test = ({ user }) => (user === undefined ? 'needs-user' : 'granted');

/** mod_authz_user: `Require` by the name that the client logged in with. */
export const authzUser = defineModule({
  name: 'authz_user',
  directives: {},
  provides: [requirements.provide('user', requireUser), requirements.provide('valid-user', () => isLoggedIn)],
});
