"""The headers under which any sheet may name a boat."""

BOAT = "yacht,vene,σκάφος,boot,bateau,barco,barca,båt"
BOAT_NAME = "boat name,yacht name,veneen nimi,όνομα σκάφους"
SAIL_NUMBER = (
    "sail no,sail nr,sail num,purjenumero,purjenro,segelnummer,zeilnummer,αριθμός,"
    "αριθμός ιστίου,αρ ιστίου,αριθμός ιστίων,αρ ιστίων,αριθμός πανιού,αρ πανιού,αριθμός πανιών,"
    "αρ ιστ,διακριτικό"
)
