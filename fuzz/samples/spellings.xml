<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE dip3 SYSTEM "dip3.dtd" [ <!-- nothing --> ]>
<?xml-stylesheet href="dip3.xsl"?>
<dip3 name='A &amp; B&#10;' incomplete="a site failed" xmlns:x="urn:x">
  <item><part_number><![CDATA[3-<61018>]]>&#x41;</part_number><x:note>passed over</x:note></item>
  <!-- a comment -->
  <item><part_number> MS35338-46 </part_number></item>
</dip3>
