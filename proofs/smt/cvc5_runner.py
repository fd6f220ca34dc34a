"""A program that gives the SMT-LIB script on standard input to cvc5. It imports nothing of ours.

Its argument is a time limit in seconds, which it keeps even if the process that started it is ended.
"""

import faulthandler
import sys

GRACE = 2  # seconds after the limit, at which the process ends whatever it is doing


def main() -> None:
    seconds = float(sys.argv[1])
    # cvc5 looks at its clock only while it solves. This timer needs no help from it, or from the interpreter.
    faulthandler.dump_traceback_later(seconds + GRACE, exit=True)
    import cvc5

    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("enum-inst", "true")
    solver.setOption("tlimit-per", str(max(1, round(1000 * seconds))))
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.stdin.buffer.read().decode(), "obligation")
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, symbols), end="")


if __name__ == "__main__":
    main()
