"""Wants a menu word before the file's name, and then only prints the maze."""

if input("Command? ") == "load":
    with open(input("File? ")) as file:
        print(file.read())
