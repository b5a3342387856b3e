from ssmfas.cli import main

main(prog_name="ssmfas")
