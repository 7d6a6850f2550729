from relaysim.cli import main

main(prog_name="relaysim")
