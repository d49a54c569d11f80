import { defineModule } from '../../request/module.ts';

export const autoindexXslt = defineModule({ name: 'autoindex_xslt', builtIn: true, directives: {} });
