import { defineModule } from '../request/module.ts';

export const usertrack = defineModule({ name: 'usertrack', unsupported: true, directives: {} });
