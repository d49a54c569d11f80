// Stylesheets, and what xsltproc makes of the listing of /pub/?C=S with each.
import { stylesheet, textSheet } from './site.js';

export const PUB = {
  'www/pub/a<é.txt': 'x'.repeat(123_456),
  'www/pub/Z.txt': 'x'.repeat(20),
  'www/pub/c d.iso': 'xxx',
  'www/pub/sub/': '',
};

const COUNTDOWN = `<xsl:template name="down"><xsl:param name="n"/><xsl:if test="$n">
  <xsl:call-template name="down"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>
  <xsl:if test="$n mod 300 = 0"><xsl:value-of select="concat($n, ' ')"/></xsl:if></xsl:if></xsl:template>`;

export const SAMPLES = {
  html: {
    source: stylesheet(`<xsl:output method="html" indent="no" doctype-public="-//W3C//DTD HTML 4.01//EN"/>
      <xsl:template match="/index"><html><body><script>if (a &lt; b) {}</script>
        <xsl:apply-templates select="updir|dir|file"/></body></html></xsl:template>
      <xsl:template match="updir"><img src="{@icon}"/></xsl:template>
      <xsl:template match="dir|file"><a href="{@href}"><xsl:value-of select="@title"/></a><br/></xsl:template>`),
    type: 'text/html',
    output:
      '<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01//EN">\n<html><body><script>if (a < b) {}</script><img src="/icons/__back.png"><a href="sub/">sub</a><br><a href="c%20d.iso">c d.iso</a><br><a href="Z.txt">Z.txt</a><br><a href="a%3c%c3%a9.txt">a&lt;é.txt</a><br></body></html>\n',
  },
  sorting: {
    source:
      textSheet(`<xsl:variable name="by"><xsl:if test="//option[@name='C']/@value = 'S'">size</xsl:if></xsl:variable>
      <xsl:variable name="order">descending</xsl:variable>
      <xsl:for-each select="//file"><xsl:sort select="@*[name() = $by]" data-type="number" order="{$order}"/>
        <xsl:number value="position()" format="i. "/>
        <xsl:value-of select="concat(@title, ' ', format-number(@size div 100, '#,##0.0'), ';')"/></xsl:for-each>`),
    output: 'i. a<é.txt 1,234.6;ii. Z.txt 0.2;iii. c d.iso 0.0;',
  },
  keys: {
    source: textSheet(
      `<xsl:for-each select="//file[generate-id() = generate-id(key('kind', @ext)[1])]">
        <xsl:value-of select="concat(@desc, '=', count(key('kind', @ext)), ';')"/></xsl:for-each>`,
      '<xsl:key name="kind" match="file" use="@ext"/>',
    ),
    output: 'ISO File=1;TXT File=2;',
  },
  recursion: {
    source: textSheet(
      '<xsl:call-template name="down"><xsl:with-param name="n" select="900"/></xsl:call-template>',
      COUNTDOWN,
    ),
    output: '300 600 900 ',
  },
  exslt: {
    source: textSheet(`<xsl:variable name="tree"><a/><a/></xsl:variable>
      <xsl:value-of select="concat(count(exsl:node-set($tree)/a), str:tokenize(/index/@path, '/'), date:year() > 2000)"/>`),
    output: '2pubtrue',
  },
  itself: {
    source: textSheet(
      `&dash;<xsl:value-of select="count(document('')/*/xsl:template)"/>`,
      '',
      '<!DOCTYPE x [<!ENTITY dash "&#8212;">]>',
    ),
    output: '—1',
  },
  xml: {
    source: stylesheet(`<xsl:output media-type="application/atom+xml" encoding="UTF-8"/>
      <xsl:template match="/"><feed><xsl:copy-of select="//file[3]/@title"/></feed></xsl:template>`),
    type: 'application/atom+xml',
    output: '<?xml version="1.0" encoding="UTF-8"?>\n<feed title="a&lt;é.txt"/>\n',
  },
};
