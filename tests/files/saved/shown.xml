<?xml version="1.0"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<ExcelWorkbook xmlns="urn:schemas-microsoft-com:office:excel"><Date1904/></ExcelWorkbook>
<Styles>
 <Style ss:ID="id"><NumberFormat ss:Format="00000000"/></Style>
 <Style ss:ID="mask"><NumberFormat ss:Format="&quot;B-&quot;000\-000"/></Style>
 <Style ss:ID="k"><NumberFormat ss:Format="#,##0,"/></Style>
 <Style ss:ID="lit"><NumberFormat ss:Format="0.00&quot;%&quot;"/></Style>
 <Style ss:ID="esc"><NumberFormat ss:Format="0.00\%"/></Style>
 <Style ss:ID="pct"><NumberFormat ss:Format="Percent"/></Style>
 <Style ss:ID="std"><NumberFormat ss:Format="Standard"/></Style>
 <Style ss:ID="day"><NumberFormat ss:Format="Short Date"/></Style>
</Styles>
<Worksheet ss:Name="Datos"><Table>
 <Column ss:StyleID="id"/>
 <Row>
  <Cell><Data ss:Type="String">instrumento</Data></Cell>
  <Cell><Data ss:Type="String">monto</Data></Cell>
  <Cell><Data ss:Type="String">tasa</Data></Cell>
  <Cell><Data ss:Type="String">plazo_dias</Data></Cell>
  <Cell><Data ss:Type="String">valuacion</Data></Cell>
  <Cell><Data ss:Type="String">fecha_vencimiento</Data></Cell>
  <Cell><Data ss:Type="String">cupones_12m</Data></Cell>
  <Cell><Data ss:Type="String">otra</Data></Cell>
 </Row>
 <Row>
  <Cell><Data ss:Type="Number">123</Data></Cell>
  <Cell ss:StyleID="k"><Data ss:Type="Number">1234567.5</Data></Cell>
  <Cell ss:StyleID="lit"><Data ss:Type="Number">5.625</Data></Cell>
  <Cell><Data ss:Type="Number">90</Data></Cell>
  <Cell ss:MergeDown="1"><Data ss:Type="String">mercado</Data></Cell>
  <Cell ss:StyleID="day"><Data ss:Type="DateTime">2030-01-15T00:00:00.000</Data></Cell>
  <Cell ss:Formula="=RC[-3]-90"><Data ss:Type="Number">0</Data></Cell>
  <Cell ss:Formula="=1/0"><Data ss:Type="Error">#DIV/0!</Data></Cell>
 </Row>
 <Row ss:Hidden="1">
  <Cell ss:StyleID="mask"><Data ss:Type="Number">4567</Data></Cell>
  <Cell ss:Formula="=RC[2]*2"><Data ss:Type="Number">360</Data></Cell>
  <Cell ss:StyleID="esc"><Data ss:Type="Number">0.4</Data></Cell>
  <Cell><Data ss:Type="Number">180</Data></Cell>
  <Cell ss:Index="6"><Data ss:Type="Number">46437</Data></Cell>
 </Row>
 <Row>
  <Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40"><B>Año</B> 1</ss:Data><Comment><Data>una nota</Data></Comment></Cell>
  <Cell ss:StyleID="std"><Data ss:Type="Number">10</Data></Cell>
  <Cell ss:StyleID="pct"><Data ss:Type="Number">0.035</Data></Cell>
  <Cell><Data ss:Type="Number">270</Data></Cell>
  <Cell><Data ss:Type="String">vencimiento</Data></Cell>
 </Row>
</Table></Worksheet>
<Worksheet ss:Name="Notas"><Table><Row><Cell><Data ss:Type="String">Datos sintéticos</Data></Cell></Row></Table>
 <WorksheetOptions xmlns="urn:schemas-microsoft-com:office:excel"><Visible>SheetHidden</Visible></WorksheetOptions>
</Worksheet>
</Workbook>
