import { defineModule } from '../../request/module.ts';

export const cgi = defineModule({ name: 'cgi', unsupported: true, directives: {} });
