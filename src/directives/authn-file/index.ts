import { defineModule } from '../../request/module.ts';

export const authnFile = defineModule({ name: 'authn_file', unsupported: true, directives: {} });
