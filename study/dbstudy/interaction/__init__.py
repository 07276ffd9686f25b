"""What a mouse and a keyboard mean, with no toolkit. A front end translates input and draws."""
