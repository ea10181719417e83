<?xml version="1.0"?>
<nesting>
<problem>
<boards><piece id="board" quantity="1"><component idPolygon="sheet"/></piece></boards>
<lot>
<piece id="a" quantity="2">
<orientation><enumeration angle="0"/><enumeration angle="180"/></orientation>
<component idPolygon="wedge"/>
</piece>
<piece id="b" quantity="1"><component idPolygon="wedge"/></piece>
</lot>
</problem>
<polygons>
<polygon id="sheet"><lines>
<segment x0="0" y0="0" x1="90" y1="0"/><segment x0="90" y0="0" x1="90" y1="8"/>
<segment x0="90" y0="8" x1="0" y1="8"/><segment x0="0" y0="8" x1="0" y1="0"/>
</lines></polygon>
<polygon id="wedge"><lines>
<segment x0="0" y0="0" x1="5" y1="0"/>
<segment x0="5" y0="0" x1="0" y1="3"/>
<segment x0="0" y0=" 3.0" x1="0" y1="0"/>
</lines></polygon>
</polygons>
</nesting>
