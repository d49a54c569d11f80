import { defineModule } from '../request/module.ts';

export const setenvif = defineModule({ name: 'setenvif', unsupported: true, directives: {} });
