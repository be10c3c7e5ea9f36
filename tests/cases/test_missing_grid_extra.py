import subprocess
import sys

WITHOUT_THE_EXTRA = """
import sys
sys.modules.update(dict.fromkeys(["power_grid_model", "pandapower", "simbench"]))
import dpfoa
from dpfoa.cases.feeders import ten_feeders
try:
    dpfoa.Simulator(ten_feeders()).measure([[0, 0, 0]] * 10)
except dpfoa.InputError as error:
    print(error)
"""


def test_the_feeders_import_without_their_extra_and_say_what_to_install():
    said = subprocess.run([sys.executable, "-c", WITHOUT_THE_EXTRA], capture_output=True, text=True, check=True)
    assert "pip install '.[grid]'" in said.stdout
