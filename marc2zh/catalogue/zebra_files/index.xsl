<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:z="http://indexdata.com/zebra-2.0">
  <xsl:template match="/title">
    <z:record z:id="{@key}" z:type="{@action}">
      <xsl:for-each select="term">
        <z:index name="{@in}"><xsl:value-of select="."/></z:index>
        <!-- It takes a position, so that no phrase runs on into the next term. -->
        <xsl:if test="position() != last()"><z:index name="Between:0">-</z:index></xsl:if>
      </xsl:for-each>
    </z:record>
  </xsl:template>
</xsl:stylesheet>
