sleep:
  target: &chains
    entity:
      integration: ledchain
  fields:
    transition: &transition
      example: 2
      selector:
        number:
          min: 0
          max: 86400
          step: 0.1
          unit_of_measurement: s
          mode: box

wake:
  target: *chains
  fields:
    transition: *transition
