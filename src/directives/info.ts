import { defineModule } from '../request/module.ts';

export const info = defineModule({ name: 'info', unsupported: true, directives: {} });
