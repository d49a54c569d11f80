/** The synopsis of the package's manual. */
export const SYNOPSIS = `PerlLoadModule Apache2::AutoIndex::XSLT
<Location />
    SetHandler perl-script
    PerlResponseHandler Apache2::AutoIndex::XSLT
    Options +Indexes
    IndexStyleSheet /index.xslt
    DefaultIcon /icons/__unknown.png
    IndexIgnore .*
    IndexIgnore index.xslt
    IndexIgnore robots.txt
    IndexIgnore sitemap.gz
</Location>
`;

export const OVERRIDES = '<Directory {root}/www>\nAllowOverride All\n</Directory>\n';

export const stylesheet = (body, prologue = '') =>
  `${prologue}<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings" xmlns:date="http://exslt.org/dates-and-times"
  extension-element-prefixes="exsl str date">${body}</xsl:stylesheet>`;

/** One whose root template writes text. */
export const textSheet = (root, others = '', prologue = '') =>
  stylesheet(`<xsl:output method="text"/><xsl:template match="/">${root}</xsl:template>${others}`, prologue);

/** The attributes of each element of that name. */
export const elements = (xml, name) =>
  Array.from(xml.matchAll(new RegExp(`<${name} ([^>]*)>`, 'g')), ([, inside]) =>
    Object.fromEntries(Array.from(inside.matchAll(/(\w+)="([^"]*)"/g), ([, key, value]) => [key, value])),
  );
