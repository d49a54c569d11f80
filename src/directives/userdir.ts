import { defineModule } from '../request/module.ts';

export const userdir = defineModule({ name: 'userdir', unsupported: true, directives: {} });
