import { oneOf, word } from '../../config/args.ts';
import type { SettingDirective } from '../../config/directive.ts';
import { indexSettings } from '../../listing/settings.ts';
import { defineModule } from '../../request/module.ts';
import { handleDirectory } from './handler.ts';
import { IndexOptions } from './index-options.ts';
import { ruleDirectives } from './rules.ts';

type TextField = 'defaultIcon' | 'headerName' | 'readmeName' | 'styleSheet' | 'headInsert';

function text(field: TextField, usage: string, help: string): SettingDirective {
  return indexSettings.directive({
    args: [word(usage)],
    override: 'Indexes',
    help,
    apply: ([value]) => ({ [field]: value }),
  });
}

/** mod_autoindex: directory listings. */
export const autoindex = defineModule({
  name: 'autoindex',
  directives: {
    IndexOptions,
    ...ruleDirectives,
    IndexOrderDefault: indexSettings.directive({
      args: [
        oneOf({ Ascending: false, Descending: true }),
        oneOf({ Name: 'N', Date: 'M', Size: 'S', Description: 'D' }),
      ],
      override: 'Indexes',
      help: 'The order of a listing until the client chooses another.',
      apply: ([descending, column]) => ({ order: { column, descending } }),
    }),
    DefaultIcon: text('defaultIcon', 'url', 'The icon of entries that have no other.'),
    HeaderName: text('headerName', 'url', 'A text or HTML file to show above the listing.'),
    ReadmeName: text('readmeName', 'url', 'A text or HTML file to show below the listing.'),
    IndexStyleSheet: text('styleSheet', 'url', 'A style sheet for listings. It also gives table cells their classes.'),
    IndexHeadInsert: text('headInsert', 'html', "Markup to add to a listing's <head>."),
  },
  hooks: { handler: handleDirectory },
});
