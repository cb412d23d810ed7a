<?xml version="1.0" encoding="UTF-8"?>
<sdf3 type="sdf" version="1.0">
  <applicationGraph name="receiver">
    <sdf name="receiver" type="receiver">
      <actor name="radio">
        <port name="out" type="out" rate="1"/>
      </actor>
      <actor name="filter">
        <port name="in" type="in" rate="4"/>
        <port name="out" type="out" rate="3"/>
      </actor>
      <actor name="decoder">
        <port name="in" type="in" rate="2"/>
        <port name="out" type="out" rate="6"/>
      </actor>
      <actor name="player">
        <port name="in" type="in" rate="9"/>
      </actor>
      <channel name="samples" srcActor="radio" srcPort="out" dstActor="filter" dstPort="in"/>
      <channel name="symbols" srcActor="filter" srcPort="out" dstActor="decoder" dstPort="in"/>
      <channel name="bits" srcActor="decoder" srcPort="out" dstActor="player" dstPort="in"/>
    </sdf>
    <sdfProperties>
      <actorProperties actor="radio">
        <processor type="adc" default="true"><executionTime time="6"/></processor>
      </actorProperties>
      <actorProperties actor="filter">
        <processor type="dsp" default="true"><executionTime time="17"/></processor>
      </actorProperties>
      <actorProperties actor="decoder">
        <processor type="dsp" default="true"><executionTime time="7"/></processor>
      </actorProperties>
      <actorProperties actor="player">
        <processor type="cpu" default="true"><executionTime time="20"/></processor>
      </actorProperties>
      <channelProperties channel="samples"><tokenSize sz="32"/></channelProperties>
      <channelProperties channel="symbols"><tokenSize sz="64"/></channelProperties>
      <channelProperties channel="bits"><tokenSize sz="1"/></channelProperties>
    </sdfProperties>
  </applicationGraph>
</sdf3>
