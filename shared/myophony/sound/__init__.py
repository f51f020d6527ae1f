"""From levels to voices, and from voices to sound."""
