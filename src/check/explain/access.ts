import type { Place } from '../../config/diagnostic.ts';
import { type Access, type AccessRule, lineAt } from './report.ts';
import type { Event } from './watch.ts';

/** The last check of access among `events`. A request that stays in the same folder is not checked again. */
export function accessOf(events: readonly Event[]): Access | null {
  const check = events.findLast(({ kind }) => kind === 'checked');
  if (!check) return null;
  const { admitted, user = null } = check.request;
  const rules = new Map<Place, AccessRule>();
  for (const event of events) {
    if (event.kind === 'access' && event.request === check.request)
      rules.set(event.place, { ...lineAt(event.place), verdict: event.text });
  }
  // After a login the rules are judged again, and only that verdict counts.
  const isLoginOpen = [...rules.values()].at(-1)?.verdict === 'needs-user' && !admitted;
  const final = [...rules.values()].filter(({ verdict }) => isLoginOpen || verdict !== 'needs-user');
  return { url: check.url, granted: admitted, user, rules: final };
}
