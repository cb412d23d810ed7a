<?xml version="1.0" encoding="UTF-8"?>
<sdf3 type="csdf" version="1.0">
  <applicationGraph name="video">
    <csdf name="video" type="video">
      <actor name="camera">
        <port name="frame" type="out" rate="1"/>
      </actor>
      <actor name="filter">
        <port name="frame" type="in" rate="1,0,0"/>
        <port name="slice" type="out" rate="3*1"/>
        <port name="place" type="in" rate="3*1"/>
      </actor>
      <actor name="encoder">
        <port name="slice" type="in" rate="2"/>
        <port name="place" type="out" rate="2"/>
      </actor>
      <channel name="frames" srcActor="camera" srcPort="frame" dstActor="filter" dstPort="frame"/>
      <channel name="slices" srcActor="filter" srcPort="slice" dstActor="encoder" dstPort="slice"/>
      <channel name="places" srcActor="encoder" srcPort="place" dstActor="filter" dstPort="place" initialTokens="1"/>
    </csdf>
    <csdfProperties>
      <actorProperties actor="camera">
        <processor type="sensor" default="true"><executionTime time="10"/></processor>
      </actorProperties>
      <actorProperties actor="filter">
        <processor type="dsp" default="true"><executionTime time="4,3,3"/></processor>
      </actorProperties>
      <actorProperties actor="encoder">
        <processor type="dsp" default="true"><executionTime time="9"/></processor>
      </actorProperties>
    </csdfProperties>
  </applicationGraph>
</sdf3>
