<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="xml" encoding="UTF-8"/>
  <xsl:param name="schema"/>
  <xsl:template match="/title">
    <xsl:value-of select="set[@name = $schema or ($schema = 'F' and @default)]" disable-output-escaping="yes"/>
  </xsl:template>
</xsl:stylesheet>
