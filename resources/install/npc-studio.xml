<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-npc-project">
    <comment>NPC Studio project</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="npc-studio"/>
    <glob pattern="*.npc"/>
    <magic priority="60"><match type="string" offset="68" value="NPCS"/></magic>
  </mime-type>
</mime-info>
