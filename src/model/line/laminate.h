#include "model/laminate.h"
#include "model/line/material.h"
