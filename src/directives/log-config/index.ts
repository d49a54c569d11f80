import { defineModule } from '../../request/module.ts';

export const logConfig = defineModule({ name: 'log_config', unsupported: true, builtIn: true, directives: {} });
