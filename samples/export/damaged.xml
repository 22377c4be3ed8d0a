<collection xmlns="http://www.loc.gov/MARC21/slim">
<record>
  <leader>00000nx  a22000001n 4500</leader>
  <controlfield tag="001">h1</controlfield>
  <controlfield tag="004">b1</controlfield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">XXX</subfield><subfield code="b">MAIN</datafield>
</record>
<record>
  <leader>00000nx  a22000001n 4500</leader>
  <controlfield tag="001">h2</controlfield>
  <controlfield tag="004">b2</controlfield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">XXX</subfield><subfield code="b">Art & Design</subfield></datafield>
</record>
</collection>
