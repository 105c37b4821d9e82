<!-- The usual makings of a learning environment, with MuJoCo's default shadow map and multisampling. -->
<mujoco>
  <visual>
    <global offwidth="640" offheight="480"/>
    <headlight ambient=".25 .25 .25" diffuse=".35 .35 .35"/>
  </visual>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1=".4 .6 .8" rgb2="0 0 .1" width="256" height="256"/>
    <texture name="floor" type="2d" builtin="checker" rgb1=".2 .3 .4" rgb2=".4 .5 .6" mark="edge" markrgb=".8 .8 .8"
             width="256" height="256"/>
    <texture name="skin" type="cube" builtin="checker" rgb1=".9 .6 .3" rgb2=".7 .3 .1" width="64" height="64"/>
    <material name="floor" texture="floor" texrepeat="2 2" texuniform="true" reflectance=".2"/>
    <material name="skin" texture="skin" specular=".6" shininess=".6"/>
  </asset>
  <default>
    <geom type="capsule" size=".06" material="skin"/>
  </default>
  <worldbody>
    <light pos="1.5 -1.5 4" dir="-1.5 1.5 -4" diffuse=".7 .7 .7"/>
    <geom type="plane" size="3 3 .1" material="floor"/>
    <body pos="0 0 .55">
      <freejoint/>
      <geom type="sphere" size=".25"/>
      <replicate count="6" euler="0 0 60">
        <body>
          <joint axis="0 1 0" stiffness="400" damping="10"/>
          <geom fromto="0 0 0 .5 0 .1"/>
          <body pos=".5 0 .1">
            <joint axis="0 1 0" stiffness="400" damping="10"/>
            <geom fromto="0 0 0 .25 0 -.55"/>
          </body>
        </body>
      </replicate>
    </body>
    <geom type="box" size=".25 .25 .35" pos=".9 -.9 .35" euler="0 0 25" rgba=".2 .9 .4 .5"/>
    <geom type="cylinder" size=".2 .4" pos="-1.3 -.3 .4" rgba=".9 .2 .2 1"/>
    <geom type="ellipsoid" size=".3 .2 .25" pos=".3 1.3 .25" rgba=".3 .4 1 .7"/>
  </worldbody>
</mujoco>
