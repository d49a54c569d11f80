import { defineModule } from '../../request/module.ts';

export const headers = defineModule({ name: 'headers', unsupported: true, directives: {} });
