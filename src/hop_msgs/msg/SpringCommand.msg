# The controller's answer to one batch of samples.

uint64 sequence      # of the newest sample that the controller has seen
uint8 switches       # that sample's count; the board ignores a command from before a switch
Spring spring        # to apply now
bool armed           # true to take up next_spring when the leg stops compressing
Spring next_spring   # ignored unless armed
