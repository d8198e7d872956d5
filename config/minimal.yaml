# A broker on this machine with no login, and one chain on /dev/spidev0.0.
chains:
  - name: Desk
    chip: ab-pl1515   # `ledchain chips` lists the others
    count: 60
    keep_picture: true
