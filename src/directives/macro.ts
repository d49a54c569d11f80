import { defineModule } from '../request/module.ts';

export const macro = defineModule({ name: 'macro', unsupported: true, directives: {} });
