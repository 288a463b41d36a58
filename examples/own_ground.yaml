simulation:
  ground_law: own_ground:Bekker
