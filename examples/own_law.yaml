extension:
  law: own_law:SetForce
  settings: {force: 120.0}  # N
