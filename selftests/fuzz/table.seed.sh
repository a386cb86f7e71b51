#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only

core-seeds table "$1"
