import manifest from '../../package.json' with { type: 'json' };

export const VERSION = manifest.version;

/** The release of Apache whose behaviour htindex follows, and which `<IfVersion>` sees. */
export const APACHE_VERSION = '2.4.72';
