import { defineModule } from '../request/module.ts';

export const remoteip = defineModule({ name: 'remoteip', unsupported: true, directives: {} });
