import { defineModule } from '../request/module.ts';

export const logio = defineModule({ name: 'logio', unsupported: true, builtIn: true, directives: {} });
