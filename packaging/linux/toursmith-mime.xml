<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-toursmith-project">
    <comment>Toursmith project</comment>
    <icon name="toursmith"/>
    <glob pattern="*.toursmith"/>
  </mime-type>
  <mime-type type="text/x-tsplib">
    <comment>TSPLIB instance</comment>
    <sub-class-of type="text/plain"/>
    <icon name="toursmith"/>
    <glob pattern="*.tsp" weight="60"/>
    <glob pattern="*.atsp"/>
  </mime-type>
</mime-info>
